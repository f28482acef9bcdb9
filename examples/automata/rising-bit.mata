@NFA-bits
# Some vector has a0 false, and the next has a0 true with a1 or a2.
%Initial wait
%Final done
wait \true wait
wait !a0 low
low (a0 & (a1 | a2)) done
done \true done
