[Version] 2.0!3 4 ! 5
# GHz S RI R 50!3 4 ! 5
[Number of Ports] 2!3 4 ! 5
[Two-Port Data Order] 21_12!3 4 ! 5
[Number of Frequencies] 2!3 4 ! 5
[Network Data]!3 4 ! 5
1 0.11 -0.1 2.1 0.2 0.012 0.3 0.22 -0.4!3 4 ! 5
2 0.13 -0.5 1.9 0.6 0.014 0.7 0.24 -0.8!3 4 ! 5
[End]!3 4 ! 5
