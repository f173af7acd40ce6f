! Merged from 2 parts
! Not measured, and filled with 0: S23, S32
! Measured more than once, and averaged: S11; the worst disagreement is 0, in S11 at 1 GHz
[Version] 2.0
# GHz S RI R 50
[Number of Ports] 3
[Number of Frequencies] 2
[Network Data]
1 0.1 0.0 0.7 0.1 0.7 0.1
  0.7 0.1 0.2 0.0 0.0 0.0
  0.7 0.1 0.0 0.0 0.2 0.0
2 0.1 0.1 0.6 0.2 0.6 0.2
  0.6 0.2 0.2 0.1 0.0 0.0
  0.6 0.2 0.0 0.0 0.2 0.1
[End]
