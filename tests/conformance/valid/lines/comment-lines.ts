! a
[Version] 2.0
! 1 2 3
# GHz S RI R 50
! 1 2 3
[Number of Ports] 2
! 1 2 3
[Two-Port Data Order] 21_12
! 1 2 3
[Number of Frequencies] 2
! 1 2 3
[Network Data]
! 1 2 3
1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4
! 1 2 3
2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8
! 1 2 3
[End]
! 1 2 3
