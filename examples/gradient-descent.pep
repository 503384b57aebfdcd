# Gradient descent with the step h/L
param N = 3
param L = 1
param R = 1
param h = 1

f = smooth_convex(L)
xs = minimizer(f)
x[0] = point()
assume norm(x[0] - xs)^2 <= R^2

for k = 0:N-1
  x[k+1] = x[k] - h/L*grad(f, x[k])
end

maximize f(x[N]) - f(xs)
