local without_nulls = require("srml.without_nulls")

---Runs one of the server's commands on a model.
---@param buffer integer
---@param command string
---@param options table
---@param on_result? fun(result: any)
---@param on_error? fun(error: lsp.ResponseError) Without it, an error is shown.
return function(buffer, command, options, on_result, on_error)
  on_error = on_error or function(error)
    vim.notify("srml: " .. error.message, vim.log.levels.ERROR)
  end
  local client = vim.lsp.get_clients({ name = "srml", bufnr = buffer })[1]
  if not client then
    return on_error({ code = 0, message = "no server is attached to this buffer; see :checkhealth srml" })
  end
  local argument = vim.tbl_extend("force", options, { uri = vim.uri_from_bufnr(buffer) })
  client:request("workspace/executeCommand", { command = command, arguments = { argument } }, function(error, result)
    if without_nulls(error) then
      on_error(error --[[@as lsp.ResponseError]])
    elseif on_result then
      on_result(without_nulls(result))
    end
  end, buffer)
end
