vim.filetype.add({ extension = { srml = "srml", rml = "srml" } })
