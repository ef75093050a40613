-- An empty threat: asking whether it is credible, reading why not, and playing against credible strategies.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("rent")
local window, text = vim.api.nvim_get_current_win(), t.text_of(model)
t.catch_messages()
vim.ui.select = function(items, _, on_choice) -- luacheck: ignore 122
  on_choice(items[1])
end

t.check_lens(model, "Equilibrium exists")
t.go_to(window, "module tenant")
vim.cmd("Srml run")
t.check_split("landlord can hold it to 0")
t.press_in_split("<CR>", "Is the threat credible?")
t.check_split("delay +true.*waits")
t.check_lens(model, "Equilibrium exists")
t.check_match("the lenses name the empty threat", function()
  return table.concat(
    vim.tbl_map(function(lens)
      return lens.command.title
    end, t.lenses(model)),
    "\n"
  )
end, "concept spe %(overridden%).*it holds only with an empty threat.*landlord gains by deviating at step 1")
assert(t.text_of(model) == text, "the file stays as it is")

-- The tenant wins this equilibrium, and can be played all the same.
t.press_in_split("p", "0  delay")
t.check_split("You are tenant")

t.go_to(window, "[on_time]")
vim.cmd("Srml run")
t.check_split("landlord%swould%srather%snot%scarry%sit%sout")

t.go_to(window, "profile stern")
vim.cmd("Srml run")
t.check_split("After%stenant%splays%sdelay%sat%sstep%s0,%slandlord%sgains.*evict +evicts.*wait +waits")

vim.cmd.normal("q")
vim.api.nvim_set_current_win(window)
t.check_lens(t.open_fixture("penalties"), "No equilibrium")
vim.cmd("Srml run")
t.check_split("in%sthe%ssubgame%safter%skeeper%splays%sfoul.*foul +true")

t.finish()
