-- What `:Srml run` says for each kind of answer, and how it follows edits.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_example("deterrence", ".srml")
local window = vim.api.nvim_get_current_win()
t.check_lens(model, "Equilibrium exists")
t.replace(model, ":: G !alarm;", ":: G !alarm;\n  :: G !steals or\n     F alarm;\n  :: F (steals and X !alarm);")

local panel
local function run_on(pattern)
  vim.api.nvim_set_current_win(window)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, pattern)
  vim.cmd("Srml run")
  panel = vim.api.nvim_get_current_buf()
end
local function check_panel(pattern)
  t.check("the split matches " .. pattern, function()
    return t.text_of(panel):find(pattern)
  end, function()
    return t.text_of(panel)
  end)
end

run_on("^module thief")
check_panel("^Equilibrium exists\n\nAn equilibrium in which guard wins")
run_on(":: G !alarm")
check_panel("^Fails in some equilibrium: G !alarm\nE%-Nash: yes · A%-Nash: no\n.*A counterexample")
t.go_to(0, "in which the property holds")
vim.cmd.normal(vim.keycode("<CR>"))
check_panel("^Holds in some equilibrium: G !alarm\n.*in which the property fails")
run_on("F alarm;")
check_panel("^Holds in every equilibrium: [^\n]*F alarm\nE%-Nash: yes · A%-Nash: yes\n.*step  steals")
vim.cmd("Srml run")
check_panel("^Holds in every equilibrium")
run_on("^property")
check_panel("^Fails in some equilibrium: G !alarm")

-- A no comes with its reason, and all of that can be read.
run_on(":: F (steals and X !alarm);\\n*\\%$")
check_panel("^Holds in no equilibrium: F [^\n]*\nE%-Nash: no · A%-Nash: no\nSome runs of the model.*  deviation")
t.replace(model, "  :: G !steals or", "  :: steals and X !alarm and F false;\n  :: G !steals or")
run_on("F false")
check_panel("^Holds in no equilibrium: [^\n]*\nE%-Nash: no · A%-Nash: no\n%S.*A counterexample")
assert(vim.fn.line("w0") == 1, "the heading is in sight")
local reason = vim.split(t.text_of(panel):match("A%-Nash: no\n(.*)"), "\n\n")[1]
for _, line in ipairs(vim.split(reason, "\n")) do
  assert(vim.fn.strdisplaywidth(line) <= vim.fn.winwidth(0), line)
end

-- Lines that have just moved do not make it show another property.
t.replace(model, "-- Wants a theft", "--\n-- Wants a theft")
run_on(":: G !alarm")
check_panel("^Fails in some equilibrium: G !alarm")

local was_outdated, redraws = false, 0
vim.api.nvim_buf_attach(panel, false, {
  on_lines = function()
    was_outdated, redraws = was_outdated or vim.startswith(t.text_of(panel), "Outdated"), redraws + 1
  end,
})
t.replace(model, "rests on a threat", "rests on fear")
t.check("the run is drawn again after an edit to a comment", function()
  return redraws > 0
end)
assert(not was_outdated, "an edit to a comment does not outdate the run")

local under_lens = vim.fn.getbufoneline(model, t.lenses(model)[1].range.start.line + 1)
t.replace(model, under_lens, under_lens .. " ")
t.check("the verdict stays on a line that is edited", function()
  return vim.inspect(vim.api.nvim_buf_get_extmarks(model, -1, 0, -1, { details = true })):find("Equilibrium exists")
end)

t.replace(model, ":: G !alarm", ":: G !")
check_panel("^Outdated")
vim.api.nvim_buf_set_lines(model, t.replace(model, "property", "") - 1, -1, false, {})
vim.api.nvim_buf_call(model, function()
  vim.cmd.write({ mods = { silent = true } })
end)
check_panel("^Equilibrium exists\n")

t.finish()
