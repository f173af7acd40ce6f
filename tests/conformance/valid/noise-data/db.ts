[Version] 2.0
# DB
[Number of Ports] 2
[Two-Port Data Order] 21_12
[Number of Frequencies] 2
[Number of Noise Frequencies] 2
[Network Data]
1 0 0 20 0 -20 0 0 0
2 0 0 20 0 -20 0 0 0
[Noise Data]
1 0.8 0.4 30 0.2
1.5 0.9 0.3 -60 0.3
[End]
