% A packing model with one optimum, by both methods, then with whole numbers, and then made infeasible.
rand("state", 1);
rows = 300;
cols = 600;
A = sparse(rand(rows, cols) .* (rand(rows, cols) < 0.05));
b = 1 + rand(rows, 1);
c = full(sum(A))' .* (1 + rand(cols, 1) / 5);
lower = zeros(cols, 1);
upper = ones(cols, 1);
sides = repmat("U", 1, rows);
kinds = repmat("C", 1, cols);

for solver = 1:2
  [x, best, code, extra] = glpk(c, A, b, lower, upper, sides, kinds, -1, struct("lpsolver", solver));
  assert(code == 0 && extra.status == 5);
  printf("%.4f %.2f %.2f %.2f\n", best, norm(x), norm(extra.lambda), norm(extra.redcosts));
end

whole = kinds;
whole(find(x > 0.1, 2)) = "I";
[~, mixed, code, extra] = glpk(c, A, b, lower, upper, sides, whole, -1);
printf("%.4f %d %d\n", mixed, code, extra.status);

[~, ~, code, extra] = glpk(c, [A; c'], [b; 1.01 * best], lower, upper, [sides, "L"], kinds, -1, struct("msglev", 0));
printf("%d %d\n", code, extra.status);
