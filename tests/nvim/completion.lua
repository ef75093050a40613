-- Completion as it is typed. Insert mode needs a main loop, so the keys go to a second Neovim.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

-- It starts as this one did, up to `-l`.
local command = { vim.v.progpath, "--embed", unpack(vim.v.argv, 2, vim.fn.index(vim.v.argv, "-l")) }
local editor = vim.fn.jobstart(command, { rpc = true })

local function lua(code, ...)
  return vim.rpcrequest(editor, "nvim_exec_lua", code, { ... })
end
local function text()
  return lua([[return table.concat(vim.fn.getline(1, "$"), "\n")]])
end
local function menu()
  return lua([[
    local items = vim.fn.pumvisible() == 1 and vim.fn.complete_info({ "matches" }).matches or {}
    return table.concat(vim.tbl_map(function(item) return item.abbr end, items), ",")
  ]])
end
---The server answers in order, so once it has answered this, any menu that was asked for is open.
local function offered()
  return lua([[
    vim.wait(30)
    local client = vim.lsp.get_clients({ bufnr = 0 })[1]
    local params = vim.lsp.util.make_position_params(0, client.offset_encoding)
    -- Given the buffer as 0, Neovim would not send the edits that it is holding back.
    local buffer = vim.api.nvim_get_current_buf()
    return client:request_sync("textDocument/completion", params, 60000, buffer).result.items
  ]])
end
local function press(keys)
  vim.rpcrequest(editor, "nvim_input", keys)
  lua("return")
end
local function check_equal(what, look, expected)
  t.check(("%s is %q"):format(what, expected), function()
    return look() == expected
  end, look)
end
---Opens a new model, in Insert mode at its end.
local function start(content)
  press("<Esc>")
  t.check("Insert mode ends", function()
    return lua("return vim.fn.mode()") == "n"
  end)
  lua("vim.snippet.stop(); vim.cmd.edit({ vim.fn.tempname() .. '.srml', bang = true })")
  lua("vim.fn.setline(1, vim.split(..., '\\n'))", content)
  t.check("the server attaches", function()
    return lua("return vim.b.srml_status ~= nil")
  end)
  press("GA")
  t.check("Insert mode starts", function()
    return lua("return vim.fn.mode()") == "i"
  end)
end

local HEAD = "module m controls alarm, armed, bell"
local INIT = HEAD .. "\n  init\n  :: true ~> alarm' := true;"
local UPDATE = INIT .. "\n  update\n  :: true ~> alarm' := bell;"
local GOAL = UPDATE .. "\n  goal\n  :: "

start(GOAL)
press("a")
check_equal("the menu", menu, "alarm,armed,always")
check_equal("the text", text, GOAL .. "a")
press("r")
check_equal("the menu", menu, "armed")
press("<C-n><C-y>")
check_equal("the text", text, GOAL .. "armed")

start(GOAL)
press("n")
check_equal("the menu", menu, "never")
press("ev")
check_equal("the menu", menu, "never")

start(INIT .. "\n  :: true ~> ")
press("b")
check_equal("the menu", menu, "bell")
press("<C-n><C-y>true;")
check_equal("the text", text, INIT .. "\n  :: true ~> bell' := true;")

-- No 'completeopt' makes the menu change what is typed, even with Enter.
for _, flags in ipairs({ "menu,popup", "menu,longest", "menuone,noinsert", "menuone,fuzzy" }) do
  lua("vim.go.completeopt = ...", flags)
  start("")
  for key in ("module m controls al, alarm\ninit\n:: true ~> al' := true;\ngoal\n:: F al\nor alarm;"):gmatch(".") do
    press(key == "\n" and "<CR>" or key)
    offered()
  end
  check_equal(
    "the text",
    text,
    "module m controls al, alarm\n  init\n  :: true ~> al' := true;\n  goal\n  :: F al\n     or alarm;"
  )
  assert(lua("return vim.go.completeopt") == flags)
end
lua("vim.cmd('set completeopt&')")

-- A whole model comes out as it is typed, with the default settings and the menu open at each Enter.
local whole = table.concat(vim.fn.readfile(t.root .. "/tests/editor-models/ferry.srml"), "\n")
start("")
for key in whole:gsub("\n +", "\n"):gmatch(".") do
  if key == "\n" then
    offered()
  end
  press(({ ["\n"] = "<CR>", ["<"] = "<lt>" })[key] or key)
end
check_equal("the text", text, whole)

-- Every snippet that the server offers in any kind of place is picked from the menu.
local expanded = {}
for _, place in ipairs({
  "",
  HEAD .. "\n  init\n  ",
  INIT .. "\n  ",
  UPDATE .. "\n  goal\n  ",
  GOAL,
  GOAL .. "bell;\nproperty\n  ",
}) do
  start(place)
  for rank, item in ipairs(offered()) do
    if item.insertTextFormat == vim.lsp.protocol.InsertTextFormat.Snippet and not expanded[item.label] then
      start(place)
      lua("vim.bo.completeopt = 'menuone,noselect'")
      press("<C-x><C-o>")
      t.check("the menu opens on request", function()
        return menu() ~= ""
      end)
      press(("<C-n>"):rep(rank) .. "<C-y>")
      local defaults = {}
      local plain = item.textEdit.newText
        :gsub("%${(%d+):([^{}]*)}", function(number, default)
          defaults[number] = default
          return default
        end)
        :gsub("%$(%d+)", function(number)
          return defaults[number] or ""
        end)
        :gsub("\n", "\n" .. place:match("( *)[^\n]*$"))
      check_equal("the snippet " .. item.label, text, place .. plain)
      assert(lua("return vim.v.errmsg") == "", item.label)
      expanded[item.label] = true
    end
  end
end
assert(expanded.module and expanded.command and expanded.formula and expanded.fairness, vim.inspect(expanded))

-- The module's variable is typed once, and every use of it follows.
start("")
press("mod")
check_equal("the menu", menu, "module,module")
press("<C-n><C-y>")
for _, key in ipairs({ "p", "<Tab>", "t", "o", "p", "<Esc>" }) do
  offered()
  press(key)
end
t.check("the placeholders are filled", function()
  return text():find("^module p controls top\n") and not text():find("%f[%w]x%f[%W]")
end, text)

start("define both(first, second) = first and second;\n" .. GOAL .. "both")
press("(")
t.check("the parameters show", function()
  return lua([[
    local window = vim.b.lsp_floating_preview
    return window and table.concat(vim.fn.getbufline(vim.fn.winbufnr(window), 1, "$")) or ""
  ]]):find("both(first, second)", 1, true)
end)

local function check_stays_shut(content)
  start(content)
  press("a")
  offered()
  assert(menu() == "" and text() == content .. "a", text())
end
check_stays_shut(GOAL .. "-- ")

lua("vim.g.srml_autocomplete = false")
check_stays_shut(GOAL)
assert(lua("return vim.bo.completeopt") == "")
press("<C-x><C-o>")
check_equal("the menu", menu, "alarm,armed,always")

lua("vim.g.srml_autocomplete = nil; package.loaded.cmp = {}")
check_stays_shut(GOAL)
assert(lua("return vim.bo.completeopt") == "")

assert(lua("return vim.v.errmsg") == "", lua("return vim.v.errmsg"))
vim.fn.jobstop(editor)
t.finish()
