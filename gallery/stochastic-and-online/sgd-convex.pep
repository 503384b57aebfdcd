# Stochastic gradient descent on a smooth convex function, measured at the mean of its iterates.
# For gamma ≤ 1/L the worst case is at most R²/(2 gamma N) + gamma sigma², as in Bubeck's Convex Optimization, 6.2.
param N = 4
param L = 1
param gamma = 0.5
param sigma = 1
param R = 1

f = smooth_convex(L)
xs = minimizer(f)

x[0] = point()
assume norm(x[0] - xs) <= R

for k = 0:N-1
  e[k] = noise(sigma)
  x[k+1] = x[k] - gamma*(grad(f, x[k]) + e[k])
end

maximize f(mean(x[k] for k = 1:N)) - f(xs)
