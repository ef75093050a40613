-- Stepping through a model.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_example("deterrence", ".srml")
local window = vim.api.nvim_get_current_win()

local function check_page(pattern)
  t.check_match("the simulator", function()
    local buffer = vim.fn.bufnr("srml-simulation://")
    return buffer ~= -1 and t.text_of(buffer) or ""
  end, pattern)
end
---Presses keys on a line of the simulator.
local function press(keys, text)
  t.go_to(vim.fn.bufwinid("srml-simulation://"), text or "restart")
  vim.cmd.normal(vim.keycode(keys))
end
---The marks in the model, each as its line and its highlight or text.
local function marks()
  local namespace = vim.api.nvim_create_namespace("srml.simulator")
  local found = vim.api.nvim_buf_get_extmarks(model, namespace, 0, -1, { details = true })
  return vim
    .iter(found)
    :map(function(mark)
      return ("%d %s"):format(mark[2] + 1, mark[4].hl_group or mark[4].virt_text[2][1])
    end)
    :join("; ")
end
local function pick(move)
  press("<CR>", "▸ " .. move)
  check_page("● " .. vim.pesc(move))
end

-- The lens starts it, and the marks take the place of the hints.
t.check_lens(model, "Equilibrium exists")
t.check_hints(model, "✓ won", 1)
t.go_to(window, "init")
vim.lsp.codelens.run()
check_page("^Before the first step · goals: 2 open")
assert(marks() == "7 SrmlEnabled; 8 SrmlEnabled; 18 SrmlEnabled; 19 SrmlEnabled", marks())
assert(not vim.lsp.inlay_hint.is_enabled({ bufnr = model }))

pick("{steals}")
pick("{!alarm}")
assert(marks() == "7 SrmlCommand; 8 SrmlEnabled; 18 SrmlEnabled; 19 SrmlCommand", marks())
press("s")
check_page("^After step 0")
t.check_match("the marks", marks, "^5 = true; 10 SrmlEnabled.*16 = false")
pick("{!steals}")
pick("{!alarm}")
press("s")
check_page("^After step 1.*thief +✓ met.*guard +✗ lost")
t.check_match("the marks", marks, "13 ✓ met.*24 ✗ lost")

-- Keys that come before the replies still count, in order.
press("5ssu")
check_page("^After step 6")
press("<CR>", "   1  false")
check_page("^After step 1")

-- An edit removes the marks at once, and an undo brings the steps back.
t.replace(model, "  :: true ~> steals' := true;", "  :: true ~> steals' := false;")
assert(marks() == "", marks())
check_page("^Before the first step.*! The replay stopped before step 0: `thief` has no move")
t.replace(model, "steals' := false", "steals' := ")
check_page("^Paused, with your moves kept: the model has errors")
assert(marks() == "", marks())
t.replace(model, "steals' := ;", "steals' := true;\n")
check_page("^After step 1")
t.check_match("the marks", marks, "14 ✓ met")
press("r")
check_page("^Before the first step")
press("q")
assert(marks() == "" and vim.lsp.inlay_hint.is_enabled({ bufnr = model }))

-- It starts from a step of a witness, here the one that closes the loop.
t.go_to(window, "module thief")
vim.cmd("Srml run")
t.check_split("stays in this state")
t.go_to(vim.fn.bufwinid("srml-run://"), "stays in this state")
vim.cmd.normal("s")
check_page("^After step 1")
assert(vim.fn.bufnr("srml-run://") == -1)
press("q")
vim.cmd("bwipeout!")

-- A large `any` takes a typed value.
model = t.open_fixture("guess")
local typed, said = "1000", nil
vim.ui.input = function(_, on_typed) -- luacheck: ignore 122
  on_typed(typed)
end
vim.notify = function(message) -- luacheck: ignore 122
  said = message
end
vim.cmd("Srml simulate")
check_page("^Before the first step")
press("s")
check_page("^After step 0")
press("<CR>", "guesser")
t.check_match("the message", function()
  return said
end, "`guess` cannot be `1000`, since it takes a whole number from 0 to 999")
typed = "7"
press("<CR>", "guesser")
press("s")
t.check_match("the marks", marks, "^2 guess = 7")

-- Going out of range stops it.
t.replace(model, "guess' := any", "guess' := guess * 200 + 7")
check_page("! `guess` would be 1407")
t.check_match("the marks", marks, "6 SrmlFault")
press("q")
vim.cmd("bwipeout!")

-- Unpicked players can follow a profile.
local wanted = "trusting"
vim.ui.select = function(items, options, on_choice) -- luacheck: ignore 122
  for index, item in ipairs(items) do
    if (options.format_item or tostring)(item):find(wanted, 1, true) then
      return on_choice(item, index)
    end
  end
end
model = t.open_fixture("lighthouse")
vim.cmd("Srml simulate")
check_page("^Before the first step")
press("os")
check_page("^After step 0.*move by trusting")
t.check_match("the marks", marks, "^5 each = true")
press("q")
vim.cmd("bwipeout!")

-- Each of 32 players has one line, and a menu.
model = t.open_fixture("crowd")
vim.cmd("Srml simulate")
check_page("^Before the first step")
press("s")
check_page("^After step 0")
wanted = "{speaks[31]}"
press("<CR>", "guest[31]")
check_page("guest%[30%] +open +▸ pick a move\nguest%[31%] +open +● {speaks%[31%]}")
press("s")
check_page("^After step 1.*speaks%[31%]")
vim.cmd("bwipeout! " .. model)
t.check("the split closes with its model", function()
  return vim.fn.bufnr("srml-simulation://") == -1
end)

t.finish()
