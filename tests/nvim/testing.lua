-- A test that an edit breaks and an undo mends, and how a player forces a property.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("gate")
local window = vim.api.nvim_get_current_win()
local test_line = vim.fn.search("^test", "n")
t.catch_messages()

local function check_failures(count)
  t.check(("%d assertions have a warning"):format(count), function()
    return count
      == #vim.tbl_filter(function(diagnostic)
        return diagnostic.code == "failed-test"
      end, vim.diagnostic.get(model))
  end)
end

t.check_hints(model, "✓ holds", 3, test_line)
assert(vim.deep_equal(vim.fn.getcompletion("Srml test e", "cmdline"), { "entry" }))

t.replace(model, "open' := has_pass", "open' := true")
t.check_hints(model, "outdated", 3)
vim.cmd("silent write")
check_failures(2)
t.check_hints(model, "✗ fails", 2)

vim.cmd("Srml test")
t.check_said("1 of 3 assertions hold")
local items = vim.fn.getqflist()
assert(#items == 2 and items[2].lnum == 26, vim.inspect(items))
assert(items[2].text:find("^entry %[secure%] fails: The formula fails on some run"), items[2].text)

t.go_to(window, "[secure]")
vim.cmd("Srml run")
t.check_split("^The assertion fails: secure\n.*step +has_pass")

vim.api.nvim_set_current_win(window)
vim.cmd("silent undo")
vim.api.nvim_exec_autocmds("TextChanged", { buffer = model })
check_failures(0)
vim.cmd("silent write")
t.check_hints(model, "✓ holds", 3, test_line)
t.check_split("^The assertion holds: secure\n")
vim.cmd("Srml test entry")
t.check_said("3 of 3 assertions hold")
assert(#vim.fn.getqflist() == 0)

vim.api.nvim_set_current_win(window)
vim.cmd("Srml force porter G (X open <-> has_pass)")
t.check_said("yes")
vim.cmd("Srml how")
t.check_match("the strategies", function()
  return t.text_of(0)
end, "profile forcing%s+strategy porter")

t.finish()
