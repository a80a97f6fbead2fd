-- Writes a definition in Neovim, with the help of each feature of the server. See neovim.sh.

-- Debian 12 has Neovim 0.7, which does this in two calls.
vim.lsp.start = vim.lsp.start
  or function(config)
    vim.lsp.buf_attach_client(0, vim.lsp.start_client(config))
  end

local PATIENCE = 60000

local function expect(actual, wanted)
  assert(vim.deep_equal(actual, wanted), vim.inspect({ actual = actual, wanted = wanted }))
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function diagnostic(text)
  local arrived = vim.wait(PATIENCE, function()
    local first = vim.diagnostic.get(0)[1]
    if not text then
      return not first
    end
    return first and first.message:find(text, 1, true) ~= nil
  end)
  assert(arrived, vim.inspect({ wanted = text, actual = vim.diagnostic.get(0) }))
  return vim.diagnostic.get(0)[1]
end

--- Puts the cursor on a pattern, and asks about that place.
local function ask(method, pattern, more)
  assert(vim.fn.search(pattern, "cw") > 0, pattern)
  local params = vim.lsp.util.make_position_params(0, "utf-16")
  params.range = { start = params.position, ["end"] = params.position }
  params = vim.tbl_extend("force", params, more or {})
  local _, answer = next(assert(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, PATIENCE)))
  assert(answer.result, vim.inspect(answer))
  return answer.result
end

local function labels(items)
  return vim.tbl_map(function(item)
    return item.label or item.name
  end, items)
end

local function run()
  vim.fn.writefile({
    "%% Each is above the one before.",
    "global(rising(Xs),[Xs-collection(value-dvar)],[required(Xs.value)],",
    "[Xs],path,{A;B}=> /* 😀é */ A.value#<B.valeu,narc=all).",
  }, "rules.adl")
  vim.cmd("silent edit rules.adl")

  -- Neovim counts bytes, so the mark is in place only if the server counts as the protocol does.
  local slip = diagnostic("Unknown attribute `valeu`")
  expect(lines()[slip.lnum + 1]:sub(slip.col + 1, slip.end_col), "valeu")

  local fix = ask("codeAction", "valeu", { context = { diagnostics = {} } })[1]
  vim.lsp.util.apply_workspace_edit(fix.edit, "utf-16")
  diagnostic(nil)

  local hover = ask("hover", "rising").contents.value
  for _, text in ipairs({ "rising(Xs-collection(value-dvar))", "Each is above", "Shape: ", "Consistency: " }) do
    assert(hover:find(text, 1, true), hover)
  end

  vim.cmd("normal Goconstraint(apart(Ys), [arguments([Ys-collection(at-dvar)]), restrictions([required(Ys.")
  diagnostic("is not closed")
  vim.cmd("normal A ")
  expect(labels(ask("completion", [[Ys\.\zs $]])), { "at", "key" })
  expect(labels(ask("documentSymbol", "apart")), { "rising", "apart" })
  vim.cmd("normal G$sat), alldifferent(Ys)])]).")
  diagnostic(nil)

  local edits = ask("formatting", "apart", { options = { tabSize = 8, insertSpaces = false } })
  vim.lsp.util.apply_text_edits(edits, vim.api.nvim_get_current_buf(), "utf-16")
  expect(vim.list_slice(lines(), 7, 12), {
    "    {A;B} => /* 😀é */ A.value #< B.value,",
    "    narc = all).",
    "constraint(apart(Ys), [",
    "    arguments([ Ys-collection(at-dvar) ]),",
    "    restrictions([ required(Ys.at), alldifferent(Ys) ])",
    "]).",
  })

  vim.cmd("silent write")
  assert(vim.fn.search("alldifferent", "cw") > 0)
  vim.lsp.buf.definition()
  assert(vim.wait(PATIENCE, function()
    return vim.fn.expand("%:p:h:t") == "catalog"
  end))
  expect(vim.fn.expand("<cword>"), "alldifferent")
end

local ok, fault = xpcall(run, debug.traceback)
io.stdout:write(ok and "Neovim used every feature of the server.\n" or fault .. "\n")
vim.cmd(ok and "qall!" or "cquit")
