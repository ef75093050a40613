local M = {}

M.root = vim.fs.dirname(vim.fs.dirname(vim.fs.dirname(vim.fs.abspath(debug.getinfo(1, "S").source:sub(2)))))

local passed = 0

local PATIENCE_MS = tonumber(vim.env.PATIENCE_MS) or 60000

---Waits until `holds`. If it never does, `describe` tells what there is instead.
function M.check(what, holds, describe)
  for _ = 1, PATIENCE_MS / 20 do
    -- `holds` is no callback of `vim.wait`, since it may itself wait for another process.
    if holds() then
      passed = passed + 1
      return
    end
    vim.wait(20)
  end
  error(("never happened: %s\n%s"):format(what, describe and describe() or ""), 2)
end

function M.text_of(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "\n")
end

function M.check_match(what, look, pattern)
  M.check(("%s matches %s"):format(what, pattern), function()
    return (look() or ""):find(pattern)
  end, look)
end

---From now on, messages are kept in `M.said` and not shown.
function M.catch_messages()
  vim.notify = function(message) -- luacheck: ignore 122
    M.said = message
  end
end

function M.check_said(pattern)
  M.check_match("the message", function()
    return M.said
  end, pattern)
  M.said = nil
end

function M.check_split(pattern)
  M.check_match("the split", function()
    local panel = vim.fn.bufnr("srml-run://")
    return panel ~= -1 and M.text_of(panel) or ""
  end, pattern)
end

function M.go_to(window, text)
  vim.api.nvim_set_current_win(window)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search("\\V" .. text, "c") > 0, text)
end

---Presses a key on a line of the run's split.
function M.press_in_split(key, text)
  M.go_to(vim.fn.bufwinid("srml-run://"), text)
  vim.cmd.normal(vim.keycode(key))
end

---The lenses that give verdicts, or that run another command, from the top down.
function M.lenses(buffer, command)
  local all = not vim.lsp.codelens.enable and vim.lsp.codelens.get(buffer)
    or vim.tbl_map(function(found)
      return found.lens
    end, vim.lsp.codelens.get({ bufnr = buffer }))
  local lenses = vim.tbl_filter(function(lens)
    return lens.command.command == (command or "srml.solve")
  end, all)
  table.sort(lenses, function(a, b)
    return a.range.start.line < b.range.start.line
  end)
  return lenses
end

function M.finish()
  assert(vim.v.errmsg == "", vim.v.errmsg)
  io.stdout:write(("%d passed, 0 failed\n"):format(passed))
end

---Opens a copy, so that a test may write to it.
local function open(file, extension, last_line)
  local path, lines = vim.fn.tempname() .. extension, vim.fn.readfile(("%s/%s.srml"):format(M.root, file))
  vim.fn.writefile(vim.list_slice(lines, 1, last_line and last_line(lines)), path)
  vim.cmd.edit(path)
  M.check("the server attaches", function()
    return #vim.lsp.get_clients({ bufnr = 0 }) == 1
  end)
  return vim.api.nvim_get_current_buf()
end

---Opens an example without the test at its end.
function M.open_example(name, extension)
  return open("docs/examples/" .. name, extension, function(lines)
    return vim.fn.index(lines, "test known_answers") - 1
  end)
end

function M.open_fixture(name)
  return open("tests/editor-models/" .. name, ".srml")
end

function M.replace(buffer, old, new)
  for number, line in ipairs(vim.api.nvim_buf_get_lines(buffer, 0, -1, false)) do
    local first, last = line:find(old, 1, true)
    if first then
      vim.api.nvim_buf_set_text(buffer, number - 1, first - 1, number - 1, last, vim.split(new, "\n"))
      -- A script gets no main loop, which is what raises this event.
      vim.api.nvim_exec_autocmds("TextChanged", { buffer = buffer })
      return number
    end
  end
  error("not in the buffer: " .. old)
end

function M.check_lens(buffer, start, before_each_look)
  M.check("the lens says " .. start, function()
    if before_each_look then
      before_each_look()
    end
    local lens = M.lenses(buffer)[1]
    return lens and vim.startswith(lens.command.title, start)
  end)
end

---Counts only the hints from `first_line` on, if that is given.
function M.check_hints(buffer, label, count, first_line)
  M.check(("%d hints say %s"):format(count, label), function()
    return count
      == #vim.tbl_filter(function(hint)
        return hint.inlay_hint.label == label and hint.inlay_hint.position.line + 1 >= (first_line or 1)
      end, vim.lsp.inlay_hint.get({ bufnr = buffer }))
  end)
end

return M
