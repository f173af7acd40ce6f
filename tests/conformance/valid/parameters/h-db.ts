[Version] 2.0
# GHz H DB R 1
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Network Data]
1 0 90 20 0 -20 180 -40 -90
2 0 90 20 0 -20 180 -40 -90
[End]
