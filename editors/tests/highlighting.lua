-- Checks the Vim highlighting against the files that vscode-tmgrammar-test checks the TextMate grammars against.
-- Usage: nvim --clean --headless --cmd 'set rtp^=editors/nvim' -l highlighting.lua FILE...

-- TextMate's scopes, less the language at the end, and the group that stands for each.
local GROUPS = {
  ['comment.block'] = 'epcfBlockComment',
  ['comment.line.double-dash'] = 'epcfLineComment',
  ['comment.line.double-slash'] = 'epcfLineComment',
  ['comment.line.number-sign'] = 'epcfLineComment',
  ['constant.language'] = 'epcfConstant',
  ['constant.numeric'] = 'epcfNumber',
  ['constant.other.hole'] = 'epcfHole',
  ['entity.name.function'] = 'epcfDefinition',
  ['entity.name.type'] = 'epcfTypeName',
  ['keyword.control'] = 'epcfConditional',
  ['keyword.operator'] = 'epcfOperator',
  ['keyword.other'] = 'epcfKeyword',
  ['keyword.other.lambda'] = 'epcfKeyword',
  ['string.quoted.double'] = 'epcfString',
  ['support.function'] = 'epcfBuiltin',
  ['support.type'] = 'epcfBuiltinType',
  ['variable.parameter'] = 'epcfParameter',
}

-- An assertion is a comment with carets under the text, or with an arrow for text in the first columns.
local function read_assertion(line, sign)
  local from, carets, scopes = line:match('^' .. vim.pesc(sign) .. ' *()(%^+) (.*)')
  if from then
    return { from = from - 1, width = #carets, scopes = scopes }
  end
  local skipped, dashes, rest = line:match('^' .. vim.pesc(sign) .. ' <(~*)(%-+) (.*)')
  return skipped and { from = #skipped, width = #dashes, scopes = rest }
end

local function read(file)
  local lines = vim.fn.readfile(file)
  local sign = assert(lines[1]:match('^(%S+) SYNTAX TEST'), file .. ' has no header')
  local source, assertions = {}, {}
  for number, line in ipairs(lines) do
    local assertion = read_assertion(line, sign)
    if assertion then
      table.insert(assertions, vim.tbl_extend('error', assertion, { row = #source, number = number }))
    else
      table.insert(source, line)
    end
  end
  assert(#assertions > 0, file .. ' asserts nothing')
  return source, assertions
end

local function fault(assertion)
  local scopes, negations = assertion.scopes:gsub('^%- ', '')
  local groups = vim.tbl_map(function(scope)
    return assert(GROUPS[scope:gsub('%.%a+$', '')], 'no group for ' .. scope)
  end, vim.split(scopes, ' '))
  for column = assertion.from, assertion.from + assertion.width - 1 do
    local byte = vim.str_byteindex(vim.fn.getline(assertion.row), 'utf-16', column)
    local found = vim.fn.synIDattr(vim.fn.synID(assertion.row, byte + 1, 1), 'name')
    if vim.list_contains(groups, found) == (negations > 0) then
      return ('column %d is "%s"; expected %s'):format(column + 1, found, assertion.scopes)
    end
  end
end

vim.lsp.enable('epcf', false)
local passed, failed = 0, 0
for _, file in ipairs(arg) do
  local source, assertions = read(file)
  vim.api.nvim_set_current_buf(vim.api.nvim_create_buf(false, true))
  vim.api.nvim_buf_set_lines(0, 0, -1, false, source)
  vim.bo.filetype = assert(vim.filetype.match({ filename = file }))
  for _, assertion in ipairs(assertions) do
    local message = fault(assertion)
    if message then
      io.write(('%s:%d: %s\n'):format(file, assertion.number, message))
      failed = failed + 1
    else
      passed = passed + 1
    end
  end
end
io.write(('%d passed, %d failed\n'):format(passed, failed))
os.exit(failed == 0 and passed > 0 and 0 or 1)
