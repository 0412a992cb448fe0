% An extended Kalman filter, with the estimate e.x, which you may set, and its covariance e.p.
% It starts from the mean and covariance of the states in the data.
function e = clmd_start()
  c = clmd_tables();
  % The commands under way are columns, and their times count from the present.
  e = struct('x', c.mean_state, 'p', c.covariance, 'arrived', c.mean_input, ...
             'times', zeros(1, 0), 'commands', zeros(numel(c.delays), 0));
end

% Takes in the outputs, read just before the next input is applied. NaN was not measured.
function e = clmd_observe(e, y)
  c = clmd_tables();
  innovation = y(:) - clmd_output(e.x, e.arrived);
  angle = c.turns > 0;
  innovation(angle) = innovation(angle) - c.turns(angle) .* round(innovation(angle) ./ c.turns(angle));
  seen = ~isnan(innovation);
  if ~any(seen), return; end
  h = clmd_slopes(@clmd_output, e.x(:), e.arrived, c);
  h = h(seen, :);
  r = c.sensors(seen, seen);
  gain = (e.p * h') / (h * e.p * h' + r);
  % Joseph's form stays positive definite under rounding.
  e.p = clmd_spread(eye(numel(e.x)) - gain * h, e.p, gain * r * gain');
  e.x = e.x(:) + gain * innovation(seen);
end

% Moves ahead in time while u is commanded, which acts after its dead time. Alone, it simulates the plant.
function e = clmd_apply(e, u, duration)
  c = clmd_tables();
  if ~(duration > 0 && isfinite(duration)), error('the duration must be positive and finite'); end
  times = [e.times, 0];
  commands = [e.commands, reshape(u, numel(c.delays), 1)];
  arrivals = c.delays + times;
  % The first command also stands for all earlier time.
  arriving = @(t) commands((1:numel(c.delays))' + numel(c.delays) * sum(arrivals(:, 2:end) <= t, 2));
  instant = 1e-9 * duration;
  inside = arrivals(arrivals > instant & arrivals < duration - instant);
  edges = unique([0; inside(:); duration]);
  e.p = clmd_propagate(clmd_slopes(@clmd_field, e.x(:), arriving(instant), c), duration, e.p, c);
  for k = 2:numel(edges)
    e.arrived = arriving((edges(k - 1) + edges(k)) / 2);
    e.x = clmd_integrate(e.x(:), e.arrived, edges(k) - edges(k - 1), c);
  end
  spent = sum(times(2:end) + max([0; c.delays]) < duration);
  e.times = times(spent + 1:end) - duration;
  e.commands = commands(:, spent + 1:end);
end

% The derivative by the states, by central differences.
function slopes = clmd_slopes(f, x, u, c)
  steps = full(diag(1e-5 * c.scales));
  for j = numel(x):-1:1
    slopes(:, j) = (f(x + steps(:, j), u) - f(x - steps(:, j), u)) / (2 * steps(j, j));
  end
end

function p = clmd_spread(a, p, q)
  p = a * p * a';
  p = (p + p') / 2 + q;
end

% Carries a covariance along dx/dt = a x + noise, by a Taylor series and doubling.
function p = clmd_propagate(a, h, p, c)
  [~, doublings] = log2(sum(sum(abs(a) .* c.scales' ./ c.scales)) * h / 0.125);
  h = h / 2 ^ max(0, doublings);
  transition = eye(size(a));
  step = transition;
  added = h * c.process;
  term = added;
  for k = 1:10
    step = h / k * a * step;
    term = h / (k + 1) * (a * term + term * a');
    transition = transition + step;
    added = added + term;
  end
  for k = 1:doublings
    added = clmd_spread(transition, added, added);
    transition = transition * transition;
  end
  p = clmd_spread(transition, p, added);
end

function x = clmd_runge_kutta(x, u, h)
  a = clmd_field(x, u);
  b = clmd_field(x + h / 2 * a, u);
  c = clmd_field(x + h / 2 * b, u);
  x = x + h / 6 * (a + 2 * b + 2 * c + clmd_field(x + h * c, u));
end

% Integrates to 1e-8 of the states' sizes, checking each step against two halves.
function x = clmd_integrate(x, u, span, c)
  h = span;
  for tries = 1:10000
    h = min(h, span);
    halves = clmd_runge_kutta(clmd_runge_kutta(x, u, h / 2), u, h / 2);
    correction = (halves - clmd_runge_kutta(x, u, h)) / 15;
    miss = sum(abs(correction) ./ (1e-8 * (c.scales + abs(x))));
    if miss <= 1
      x = halves + correction;
      span = span - h;
      if span <= 0, return; end
    end
    if miss < 1e5, h = 0.9 * h * (miss + 1e-3) ^ -0.2; else, h = 0.1 * h; end
  end
  error('the state estimate diverges');
end
