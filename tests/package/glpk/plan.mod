# Plants supply towns, and two plants may be enlarged.
set Plants := 1..40;
set Towns := 1..200;
param cost{p in Plants, t in Towns} := 1 + (p * 37 + t * t * 11 + p * t) mod 101 + sqrt(p + t) / 7;
var ship{Plants, Towns} >= 0;
var enlarge{1..2} binary;
minimize total: sum{p in Plants, t in Towns} cost[p, t] * ship[p, t] + sum{p in 1..2} 90 * enlarge[p];
s.t. supply{p in Plants}: sum{t in Towns} ship[p, t] <= 41 + if p <= 2 then 60 * enlarge[p];
s.t. demand{t in Towns}: sum{p in Plants} ship[p, t] >= 5 + t mod 7;
solve;
printf "total %.3f\n", total;
end;
