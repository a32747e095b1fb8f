NAME          m
 XL x         low
 XU my_col    a_row
 UL z
ENDATA
