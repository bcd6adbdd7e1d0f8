-- Inlay hints change without an edit: when an evaluation ends, or a setting changes. Neovim 0.11 draws a line's
-- hints once for each version of the text, so old hints that are drawn just before the new ones arrive would stay.
local M = {}

---The buffers whose requests have overlapped. Answers come in any order, so none of theirs is known to be the newest.
---@type table<integer, true?>
local overlapped = {}

---Enabling hints afresh forgets the old ones, and asks for new.
---@param buffer integer
local function ask_again(buffer)
  if vim.api.nvim_buf_is_loaded(buffer) and vim.lsp.inlay_hint.is_enabled({ bufnr = buffer }) then
    vim.lsp.inlay_hint.enable(true, { bufnr = buffer })
  end
end

---Answers `workspace/inlayHint/refresh`.
---@param context lsp.HandlerContext
function M.refresh(_, _, context)
  for buffer in pairs(assert(vim.lsp.get_client_by_id(context.client_id)).attached_buffers) do
    ask_again(buffer)
  end
  return vim.NIL
end

---Takes an answer to `textDocument/inlayHint`.
---@param err? lsp.ResponseError
---@param hints? lsp.InlayHint[]
---@param context lsp.HandlerContext
function M.receive(err, hints, context)
  local client, buffer = vim.lsp.get_client_by_id(context.client_id), assert(context.bufnr)
  for _, request in pairs(client and client.requests or {}) do
    if request.type == 'pending' and request.method == context.method and request.bufnr == buffer then
      overlapped[buffer] = true
      return
    end
  end
  if overlapped[buffer] then
    overlapped[buffer] = nil
    ask_again(buffer)
  else
    vim.lsp.handlers['textDocument/inlayHint'](err, hints, context)
  end
end

return M
