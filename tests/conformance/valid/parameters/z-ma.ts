[Version] 2.0
# GHz Z MA R 1
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Network Data]
1 1 90 10 0 0.1 180 0.01 -90
2 1 90 10 0 0.1 180 0.01 -90
[End]
