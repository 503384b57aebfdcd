# The proximal point method on a convex-concave function, whose class is a rule on blocks.
# The worst case is (1 - 1/N)^(N-1)/N, as for any monotone operator.
param N = 2

P = partition(2)                   # F is convex in block 1, and concave in block 2
rule(xi, gi, fi, xj, gj, fj) = fi - fj - dot(block(P, 1, gj), xi - xj) - dot(block(P, 2, gi), xi - xj)
F = function_class(rule; differentiable = true)
A(z) = block(P, 1, grad(F, z)) - block(P, 2, grad(F, z))
zs = stationary(F)

z[0] = point()
assume norm(z[0] - zs)^2 <= 1

for k = 1:N
  z[k] = point()
  assume z[k] + A(z[k]) == z[k-1]
end

maximize norm(z[N] - z[N-1])^2
