std = "lua54"
max_line_length = 100
exclude_files = { "build*/" }

-- What the sandbox adds for a spec.
local spec = { read_globals = { "solution", "defines", "frobgen" } }
files["catalog"] = spec
files["examples"] = spec
files["tests"] = spec
