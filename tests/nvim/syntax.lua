-- Highlighting and indentation of the typed language, whose words are not reserved.

local t = dofile(vim.fs.dirname(arg[0]) .. "/support.lua")

local WORDS = {
  srmlKeyword = "const type define for in if then else skip any worth maximize concept profile strategy remembers",
  srmlType = "bool",
  srmlTemporal = "R W",
  srmlBuiltin = "forall exists count sum min max abs wins payoff",
  srmlConcept = "core",
}
local ALIASES = { srmlLoneWord = "srmlKeyword", srmlWithNames = "" }

---Checks that a word stands in the buffer's code, and has the same group wherever it does.
local function check_group(word, expected)
  local found = {}
  for number, line in ipairs(vim.fn.getline(1, "$")) do
    for column in line:gsub("%-%-.*", ""):gmatch("()%f[%w_]" .. word .. "%f[^%w_]") do
      local group = vim.fn.synIDattr(vim.fn.synID(number, column, 1), "name")
      found[ALIASES[group] or group] = true
    end
  end
  t.check(("%s is always %q"):format(word, expected), function()
    return vim.deep_equal(found, { [expected] = true })
  end, function()
    return vim.inspect(found)
  end)
end

local function check_indentation()
  local tidy = t.text_of(0)
  vim.cmd([[silent %s/^ \+// | silent normal! gg=G]])
  assert(t.text_of(0) == tidy, t.text_of(0))
end

t.open_fixture("keywords")
for group, words in pairs(WORDS) do
  for word in words:gmatch("%S+") do
    check_group(word, group)
  end
end
check_group("12", "srmlNumber")
check_group("begin", "srmlLabel")
check_group("steady", "srmlModule")
check_indentation()

t.open_fixture("names")
for word in table.concat(vim.tbl_values(WORDS), " "):gmatch("%S+") do
  check_group(word, "")
end
check_group("goal", "srmlKeyword")
check_indentation()

t.finish()
