[Version] 2.0
# GHz S RI R 50
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Number of Noise Frequencies] 2
[Matrix Format] Lower
[Network Data]
1 1.01 1
  1.02 1 2.02 1
2 1.01 2
  1.02 2 2.02 2
[Noise Data]
1 0.8 0.4 30 0.2
1.5 0.9 0.3 -60 0.3
[End]
