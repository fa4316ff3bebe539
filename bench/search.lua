-- wrk's requests for bench/search. Arguments: a file with a path on each line, and a token.
local requests = {}
local threads = 0

function setup(thread)
  threads = threads + 1
  thread:set("number", threads)
end

function init(arguments)
  math.randomseed(number)
  for path in io.lines(arguments[1]) do
    requests[#requests + 1] = wrk.format("GET", path, { Authorization = "Bearer " .. arguments[2] })
  end
end

function request()
  return requests[math.random(#requests)]
end

function done(summary, latency)
  local errors = summary.errors
  print(string.format("result %f %f %d", summary.requests / summary.duration * 1e6, latency:percentile(99) / 1000,
    errors.connect + errors.read + errors.write + errors.status + errors.timeout))
end
