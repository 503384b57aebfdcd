# Stochastic gradient descent on a smooth, strongly convex function, with noise of variance at most sigma².
# With q = max(|1 - gamma mu|, |1 - gamma L|), the worst case is q^(2N) R² + gamma² sigma² (1 - q^(2N))/(1 - q²):
# a linear rate, down to a floor. A quadratic attains it.
param N = 4
param L = 1
param mu = 0.1
param gamma = 0.5
param sigma = 1
param R = 1

f = smooth_convex(L, mu)
xs = minimizer(f)

x[0] = point()
assume norm(x[0] - xs) <= R

for k = 0:N-1
  e[k] = noise(sigma)
  x[k+1] = x[k] - gamma*(grad(f, x[k]) + e[k])
end

maximize norm(x[N] - xs)^2
