[Version] 2.0
# GHz S RI R 50
[Number of Ports] 1
[Number of Frequencies] 2
[Mixed-Mode Order] S1
[Network Data]
1 1.01 1
2 1.01 2
[End]
