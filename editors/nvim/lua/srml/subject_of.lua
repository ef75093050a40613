---@class srml.Subject A property, a profile or an assertion, or with none of them, the model as a whole.
---@field property integer?
---@field profile string?
---@field assertion integer?

---What a choice or a lens's argument is about, without its other fields.
---@param source { property: integer?, profile: string?, assertion: integer? }
---@return srml.Subject
return function(source)
  return { property = source.property, profile = source.profile, assertion = source.assertion }
end
