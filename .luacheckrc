std = "luajit"
read_globals = { vim = { other_fields = true, fields = {} } }
for _, scope in ipairs({ "b", "bo", "g", "wo" }) do
  read_globals.vim.fields[scope] = { read_only = false, other_fields = true }
end
