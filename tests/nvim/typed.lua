-- A typed model: its values in hints and in the split, overridden constants, and going out of range.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local model = t.open_fixture("reservoir")
local window = vim.api.nvim_get_current_win()
local written = t.text_of(model)

t.catch_messages()

local function check_top_lens(pattern)
  t.check_match("the top lens", function()
    return vim.tbl_get(t.lenses(model), 1, "command", "title")
  end, pattern)
end
local function check_hints(pattern)
  t.check_match("the hints", function()
    return vim.iter(vim.lsp.inlay_hint.get({ bufnr = model })):fold("", function(text, hint)
      return text .. hint.inlay_hint.label .. "\n"
    end)
  end, pattern)
end
---The text of the model that has a highlight group.
local function marked(group)
  local namespace, texts = vim.api.nvim_create_namespace("srml.run"), {}
  for _, mark in ipairs(vim.api.nvim_buf_get_extmarks(model, namespace, 0, -1, { details = true })) do
    local _, row, column, details = unpack(mark)
    if details.hl_group == group then
      texts[#texts + 1] = vim.api.nvim_buf_get_text(model, row, column, details.end_row, details.end_col, {})[1]
    end
  end
  return texts
end

check_top_lens("^Equilibrium exists · everyone wins · concept nash$")
check_hints("= 4 1 2 %(3 0 1 2")
check_hints("fallow growing ripe")

t.replace(model, "level >= 3", "level >= ripe")
t.check_match("the error", function()
  local error = vim.diagnostic.get(model, { severity = vim.diagnostic.severity.ERROR })[1]
  return error and vim.api.nvim_buf_get_text(model, error.lnum, error.col, error.end_lnum, error.end_col, {})[1]
end, "^ripe$")
t.replace(model, "level >= ripe", "level >= 3")
check_top_lens("^Equilibrium exists")

t.go_to(window, "level >= 3")
vim.lsp.buf.hover()
t.check_match("the hover", function()
  local preview = vim.b[model].lsp_floating_preview
  return preview and t.text_of(vim.api.nvim_win_get_buf(preview))
end, "0%.%.4.*environment")
vim.api.nvim_win_close(vim.b[model].lsp_floating_preview, true)

vim.cmd("Srml run")
t.check_split("farm%[1%].*level.*growing%*")
assert(vim.deep_equal(marked("SrmlCommand"), { ":: true ~> skip;", ":: true ~> level' := DEPTH;" }), "one mark each")

-- The split has the focus, and the commands still reach its model.
assert(vim.deep_equal(vim.fn.getcompletion("Srml c", "cmdline"), { "cancel", "const", "concept" }))
assert(vim.deep_equal(vim.fn.getcompletion("Srml const F", "cmdline"), { "FARMS=" }))
vim.cmd("Srml const FARMS=3")
check_top_lens("^Equilibrium exists.* · with FARMS = 3$")
t.check_split("^Equilibrium exists.*farm%[2%]")
vim.cmd("Srml const FARMS=many")
t.check_said("many")
vim.cmd("Srml const RAIN")
t.check_said("no constant `RAIN`")
vim.cmd("Srml const FARMS=")
check_top_lens("everyone wins · concept nash$")
t.check_split("^Equilibrium exists.*farm%[1%] +environment")

vim.ui.select = function(items, _, on_choice) -- luacheck: ignore 122
  on_choice(items[2])
end
vim.ui.input = function(options, on_confirm) -- luacheck: ignore 122
  on_confirm(tostring(options.default + 5))
end
vim.cmd("Srml const")
check_top_lens("with DEPTH = 9$")
t.check_split("^Equilibrium exists.*level[^\n]*\n[^\n]* 9 ")
t.go_to(window, "DEPTH = 4")
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    local argument = vim.tbl_get(action, "arguments", 1) or {}
    return argument.name == "DEPTH" and (argument.value or vim.NIL) == vim.NIL
  end,
})
check_top_lens("everyone wins · concept nash$")
t.check_split("^Equilibrium exists[^\n]*\n\n[^\n]*\n[^\n]*\n[^\n]*level[^\n]*\n[^\n]* 4 ")
assert(t.text_of(model) == written, "an override leaves the text alone")
vim.cmd.bwipeout(vim.fn.bufnr("srml-run://"))

t.replace(model, "level >= 3", "level >= 2")
vim.cmd("silent write")
check_top_lens("goes out of range")
t.go_to(window, "level - 3")
t.check("the expression has a lens", function()
  return vim.iter(t.lenses(model)):any(function(lens)
    return lens.range.start.line + 1 == vim.fn.line(".")
  end)
end)
vim.lsp.codelens.run()
t.check_split("^Out of range.*%-1.*level.* 2%*[^\n]*$")
assert(vim.deep_equal(marked("SrmlFault"), { "level - 3" }))
assert(marked("SrmlCommand")[1]:find(":= ripe"), "the last step is selected")
assert(vim.fn.getbufoneline(model, vim.fn.line(".", window)):find("level - 3", 1, true), "and leads to the fault")
vim.cmd("normal q")

vim.cmd("Srml solve")
t.check_split("^Out of range")
assert(t.said == nil, t.said)
t.replace(model, "level >= 2", "level >= 3")
vim.api.nvim_set_current_win(window)
vim.cmd("silent write")
t.check_split("^Equilibrium exists")
assert(#marked("SrmlFault") == 0)

t.finish()
