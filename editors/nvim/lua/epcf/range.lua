-- The range of text that an :Epcf command means.
local M = {}

---@alias epcf.Encoding 'utf-8'|'utf-16'|'utf-32'
---@alias epcf.Mark [integer, integer, integer, integer] as getpos() gives it: buffer, line, column, offset

---@param line integer from 1
---@param byte integer from 0, clamped to the line
---@param encoding epcf.Encoding
---@param past? boolean whether to step over the character at `byte`
---@return lsp.Position
local function position(line, byte, encoding, past)
  local text = vim.fn.getline(line) --[[@as string]]
  if past and byte < #text then
    byte = byte + #vim.fn.strpart(text, byte, 1, 1)
  end
  return { line = line - 1, character = vim.str_utfindex(text, encoding, math.min(byte, #text)) }
end

---The two ends of the selection, if the command is about one. A command's range holds only lines, so the
---columns come from the marks, or from the selection itself under a <Cmd> mapping.
---@param call vim.api.keyset.create_user_command.command_args
---@return string? mode
---@return epcf.Mark? first
---@return epcf.Mark? last
local function selection(call)
  local mode = vim.fn.mode()
  if call.range == 0 and mode:match('^[vV\22]') then
    local first, last = vim.fn.getpos('v'), vim.fn.getpos('.')
    if first[2] > last[2] or (first[2] == last[2] and first[3] > last[3]) then
      return mode, last, first
    end
    return mode, first, last
  end
  local first, last = vim.fn.getpos("'<"), vim.fn.getpos("'>")
  if call.range == 2 and first[2] == call.line1 and last[2] == call.line2 then
    return vim.fn.visualmode(), first, last
  end
end

---The selection, else the command's lines, else the cursor.
---@param call vim.api.keyset.create_user_command.command_args
---@param encoding epcf.Encoding
---@return lsp.Range
function M.of(call, encoding)
  local mode, first, last = selection(call)
  if first and last and mode ~= 'V' then
    local inclusive = vim.o.selection ~= 'exclusive'
    return {
      start = position(first[2], first[3] - 1, encoding),
      ['end'] = position(last[2], last[3] - 1, encoding, inclusive),
    }
  end
  if mode or call.range > 0 then
    return {
      start = position(first and first[2] or call.line1, 0, encoding),
      ['end'] = position(last and last[2] or call.line2, vim.v.maxcol, encoding),
    }
  end
  local cursor = position(vim.fn.line('.'), vim.fn.col('.') - 1, encoding)
  return { start = cursor, ['end'] = cursor }
end

return M
