-- Why a loser does not deviate from a witness, and the strategies behind it.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_example("deterrence", ".srml")
local window = vim.api.nvim_get_current_win()
local written = t.text_of(model)

local function press_enter(text)
  t.go_to(vim.fn.bufwinid("srml-run://"), text)
  vim.cmd.normal(vim.keycode("<CR>"))
end
local function check_profile_lens(number, pattern)
  t.check_match("the profile's lens", function()
    return vim.tbl_get(t.lenses(model), number, "command", "title")
  end, pattern)
end

t.check_lens(model, "Equilibrium exists")
t.check_hints(model, "✓ won", 1)
vim.cmd("Srml run")
t.check_split("thief cannot win by deviating")
press_enter("Show the strategies")
t.check_split("Strategies:.*punishing thief")

press_enter("Insert the strategies")
check_profile_lens(3, "is a Nash equilibrium$")
assert(vim.startswith(t.text_of(model), written .. "\n\n"))

-- The code action adds a second one, under another name.
t.go_to(window, "module thief")
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.title:find("as a profile") ~= nil
  end,
})
check_profile_lens(4, "is a Nash equilibrium$")

-- A yes to A-Nash leads to a run that only equilibrium rules out.
t.replace(model, ":: G !alarm;", ":: G (steals -> X alarm);")
t.go_to(window, "property")
vim.cmd("Srml run")
t.check_split("^Holds in every .*Some runs of the model violate")
press_enter("Show a run of the other kind")
t.check_split("But guard plays .* instead")

t.finish()
