[Version] 2.0
# Z RI R 20
[Number of Ports] 2
[Two-Port Data Order] 12_21
[Number of Frequencies] 2
[Mixed-Mode Order] D1,2 C1,2
[Network Data]
1 1.01 1 1.02 1
  2.01 1 2.02 1
2 1.01 2 1.02 2
  2.01 2 2.02 2
[End]
