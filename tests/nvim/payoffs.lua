-- Payoffs, profiles, concepts, playing a deviator, and who can force what.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("lighthouse")
local window = vim.api.nvim_get_current_win()
local written = t.text_of(model)

t.catch_messages()

local function check_lens(number, pattern)
  t.check_match("lens " .. number, function()
    return vim.tbl_get(t.lenses(model), number, "command", "title")
  end, pattern)
end
local press = t.press_in_split
---Answers the next menus, each with the first item that has some text.
local function will_pick(...)
  local wanted = { ... }
  vim.ui.select = function(items, options, on_choice) -- luacheck: ignore 122
    local text = table.remove(wanted, 1)
    on_choice(assert(vim.iter(items):find(function(item)
      return (options.format_item or tostring)(item):find(text, 1, true)
    end)))
  end
end

check_lens(1, "^Equilibrium exists · total payoff 7 · concept nash$")
check_lens(3, "^dark is a Nash equilibrium$")
check_lens(4, "^harbour%[0%] gains by deviating at step 0$")
t.check_hints(model, "✓ all 3 hold", 1)

t.go_to(window, "profile trusting")
vim.lsp.codelens.run()
t.check_split("^trusting is not a Nash equilibrium.*When all follow trusting.*But harbour%[0%] plays")
t.check_split(
  "after the deviation:\n  harbour%[0%] gets 3 instead of 2\n    ✓ worth 3: G lit\n    ✗ worth %-1: F pays%[0%]"
)
t.check_hints(model, "payoff 2 each → payoffs 3, 2, 2", 1)

press("<CR>", "dark is a Nash")
t.check_split("^dark is a Nash equilibrium.*● dark")
press("<CR>", "Back to the model")
t.check_split("^A Nash equilibrium exists.*Possible payoffs")
press("<CR>", "harbour[0] 2, harbour[1] 2, harbour[2] 2")
t.check_split("everyone gets 2.*● harbour%[0%] 2, harbour%[1%] 2, harbour%[2%] 2")
t.check_hints(model, "payoff 2 each", 1)

will_pick("harbour[1]")
press("p", "   0  ")
t.check_split("You are harbour%[1%]")
press("<CR>", "{!pays[1]}")
t.check_split("harbour%[1%] deviates at step %d, is punished, and gets %-?%d instead of 2")
press("<CR>", "Undo")
t.check_split("follows the equilibrium so far")
press("<CR>", "Reset")
t.check_split("in which everyone gets 2")

-- The cursor is inside a profile, which is then what the split shows under each concept.
t.go_to(window, "pays[h]' := false")
vim.cmd("Srml run")
t.check_split("^dark is a Nash equilibrium")
assert(vim.deep_equal(vim.fn.getcompletion("Srml concept s", "cmdline"), { "spe", "strong:2", "strong" }))
vim.cmd("Srml concept strong:2")
check_lens(1, "concept strong:2 %(overridden%)$")
t.check_split("^dark is not a strong:2 equilibrium.*deviate together.*gets 2 instead of 0.*gets 2 instead of 0")
vim.cmd("Srml concept weak")
t.check_said("is not a concept")
will_pick("core")
vim.cmd("Srml concept")
t.check_split("^dark is not in the core")
press("<CR>", "Back to the model")
t.check_split("^The core is not empty.*Possible payoffs")
press("p", "   0  ")
t.check_said("only an equilibrium under nash, spe or strong")
vim.cmd("Srml concept reset")
check_lens(1, "concept nash$")
t.check_split("^A Nash equilibrium exists\n")
assert(t.text_of(model) == written, "an override leaves the text alone")

assert(vim.fn.getcompletion("Srml force harbour[0],h", "cmdline")[2] == "harbour[0],harbour[1]")
vim.cmd("Srml force harbour[0] G lit")
t.check_said("^srml: no: harbour%[0%] cannot force G lit$")
vim.cmd("Srml force keeper G lit")
t.check_said("no player named `keeper`")
will_pick("harbour[2]", "harbour[0]", "no more")
vim.ui.input = function(_, on_confirm) -- luacheck: ignore 122
  on_confirm("G lit")
end
vim.cmd("Srml force")
t.check_said("^srml: yes: harbour%[0%], harbour%[2%] can force G lit$")

t.replace(model, "0..2", "0..8")
vim.cmd("Srml solve")
t.check_split("harbour%[8%] gets.*▸ List the possible payoffs")
press("<CR>", "List the possible")
t.check_split("Possible payoffs.*● harbour%[0%]")
vim.cmd.bwipeout(vim.fn.bufnr("srml-run://"))

vim.api.nvim_set_current_win(window)
t.replace(model, "pays[h]' := any", "pays[h]' := false")
vim.cmd("Srml solve")
t.check_split("^Illegal move.*no move of the player agrees")

t.finish()
