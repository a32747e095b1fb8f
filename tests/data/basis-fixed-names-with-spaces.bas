* Fixed fields, with the values that some programs add.
NAME          m         VALUES
 XL x         low       1.5
 XU my col    a row     0.5
 UL z         _dummy_   1
 LL free
ENDATA
