# The words whose length is a multiple of 2 or of 3.
@NFA-explicit
%Initial p0 q0
%Final p0 q0
p0 a p1
p1 a p0
q0 a q1
q1 a q2
q2 a q0
