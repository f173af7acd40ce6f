[Version] 2.0
# GHz S RI R 50
[Number of Ports] 2
[Two-Port Data Order] 12_21
[Number of Frequencies] 2
[Mixed-Mode Order] D2,1 C2,1
[Network Data]
1 1.01 1 1.02 1
  2.01 1 2.02 1
2 1.01 2 1.02 2
  2.01 2 2.02 2
[End]
