# Stochastic gradient descent on a smooth function that need not be convex, measured by its least expected gradient.
# For gamma < 2/L the worst case is at most (2 Delta/(gamma N) + gamma L sigma²)/(2 - gamma L), by Ghadimi and Lan.
param N = 4
param L = 1
param gamma = 0.5
param sigma = 1
param Delta = 1

f = smooth(L)
xs = minimizer(f)

x[0] = point()
assume f(x[0]) - f(xs) <= Delta

for k = 0:N-1
  e[k] = noise(sigma)
  x[k+1] = x[k] - gamma*(grad(f, x[k]) + e[k])
end

maximize min(norm(grad(f, x[k]))^2 for k = 0:N-1)
