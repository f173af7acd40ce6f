[Version] 2.1
# GHz S RI R 40
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Mixed-Mode Order] D1,2 C1,2
[Network Data]
1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4
2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8
[End]
