[Version] 2.0
# GHz G RI R 1
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Network Data]
1 0 1 10 0 -0.1 0 0 -0.01
2 0 1 10 0 -0.1 0 0 -0.01
[End]
