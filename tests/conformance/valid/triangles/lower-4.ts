[Version] 2.0
# GHz S RI R 50
[Number of Ports] 4
[Number of Frequencies] 2
[Matrix Format] Lower
[Network Data]
1 1.01 1
  1.02 1 2.02 1
  1.03 1 2.03 1 3.03 1
  1.04 1 2.04 1 3.04 1 4.04 1
2 1.01 2
  1.02 2 2.02 2
  1.03 2 2.03 2 3.03 2
  1.04 2 2.04 2 3.04 2 4.04 2
[End]
