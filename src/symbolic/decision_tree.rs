//! What some code does, as a tree of the yes-or-no questions on which that depends.

/// A function from the answers to questions of type `Q` to a result of type `T`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum DecisionTree<Q, T> {
    /// The result, whatever any further answers are.
    Leaf(T),
    Asks(Box<TreeFork<Q, T>>),
}

/// A question, with what follows each answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct TreeFork<Q, T> {
    pub question: Q,
    pub no: DecisionTree<Q, T>,
    pub yes: DecisionTree<Q, T>,
}

impl<Q: PartialEq, T: PartialEq> DecisionTree<Q, T> {
    /// The tree that asks `question`, unless the answer makes no difference.
    pub fn asking(question: Q, no: Self, yes: Self) -> Self {
        if no == yes { no } else { DecisionTree::Asks(Box::new(TreeFork { question, no, yes })) }
    }

    /// The same tree, with each question converted to another type.
    pub fn convert_questions<R: From<Q>>(self) -> DecisionTree<R, T> {
        match self {
            DecisionTree::Leaf(result) => DecisionTree::Leaf(result),
            DecisionTree::Asks(fork) => DecisionTree::Asks(Box::new(TreeFork {
                question: fork.question.into(),
                no: fork.no.convert_questions(),
                yes: fork.yes.convert_questions(),
            })),
        }
    }

    /// The result at each leaf. Where two leaves part, the one for the answer no comes first.
    pub fn results(&self) -> Vec<&T> {
        let mut results = Vec::new();
        let mut unexplored = vec![self];
        while let Some(tree) = unexplored.pop() {
            match tree {
                DecisionTree::Leaf(result) => results.push(result),
                DecisionTree::Asks(fork) => unexplored.extend([&fork.yes, &fork.no]),
            }
        }
        results
    }
}
