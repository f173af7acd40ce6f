[Version] 2.0
# GHz S RI R 50
[Number of Ports] 3
[Number of Frequencies] 2
[Mixed-Mode Order] D1 C1,2 S3
[Network Data]
1 1.01 1 1.02 1 1.03 1
  2.01 1 2.02 1 2.03 1
  3.01 1 3.02 1 3.03 1
2 1.01 2 1.02 2 1.03 2
  2.01 2 2.02 2 2.03 2
  3.01 2 3.02 2 3.03 2
[End]
