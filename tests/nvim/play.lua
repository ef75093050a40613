-- Playing a deviator who has many moves, and following a property through edits.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("studio")
local window = vim.api.nvim_get_current_win()
t.catch_messages()

local offered, typed
vim.ui.select = function(items, _, on_choice) -- luacheck: ignore 122
  offered = items
  on_choice(items[1])
end
vim.ui.input = function(_, on_typed) -- luacheck: ignore 122
  on_typed(typed)
end
local function solve_and_show(line)
  t.go_to(window, line)
  vim.cmd("Srml solve")
  t.check_said("^srml: [%a-]+: ")
  vim.cmd("Srml run")
end

solve_and_show("module painter")
t.check_split("^Equilibrium exists")
t.press_in_split("p", "back at step")
t.check_split("You are painter.*{shade = 0}, as agreed\n  ▸ {shade = any}\n")
typed = "501"
t.press_in_split("<CR>", "shade = any")
t.check_said("`shade` cannot be `501`, since it takes a whole number from 0 to 500")
typed = "444"
t.press_in_split("<CR>", "shade = any")
t.check_split("painter deviates at step %d and still loses.*444 [^\n]*\n +The run stays")

-- The critic loses this run, but wins the equilibrium, and so cannot be played.
offered = nil
t.press_in_split("p", "stays in this state")
assert(vim.deep_equal(offered, { "painter" }), vim.inspect(offered))
t.check_split("painter follows the equilibrium so far")

local function delete_line(text)
  t.go_to(window, text)
  t.replace(model, vim.fn.getline("."), "")
  vim.cmd("silent write")
end
solve_and_show("-> !nods")
t.check_split("^[^:]+: G .*106%s%->%s!nods%)\nE%-Nash")
delete_line("-> nods")
t.check_split("^[^:]+: G .*106%s%->%s!nods%)\nE%-Nash")
delete_line("-> !nods")
t.check_split("^Equilibrium exists.*Another question is shown, since the property.*!nods%)`%sis%sno%slonger")

-- A property that fails in every equilibrium has its reason above a counterexample, which can be left.
t.replace(model, ":: G F nods;", ":: F G nods and G shade = 0;")
solve_and_show("F G nods")
t.check_split("A counterexample in which")
t.go_to(vim.fn.bufwinid("srml-run://"), "A counterexample in which")
vim.cmd.normal("jjjp")
t.check_split("You are painter")

t.finish()
