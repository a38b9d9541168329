"""Drives pgcli below its prompt, which needs a terminal."""
import os

from pgcli.completion_refresher import CompletionRefresher
from pgcli.pgcompleter import PGCompleter
from pgcli.pgexecute import PGExecute
from pgspecial.main import PGSpecial
from prompt_toolkit.document import Document

from report import show

executor = PGExecute(os.environ["PGDATABASE"])
special = PGSpecial()

completer = PGCompleter(pgspecial=special)
for refresh in CompletionRefresher.refreshers.values():
    refresh(completer, executor)
for typed, word in [
    ("SELECT * FROM cust", "customers"),
    ("SELECT * FROM debt", "debtors"),
    ("SELECT * FROM customers WHERE cred", "credit"),
    ("SELECT * FROM orders JOIN ", "customers ON customers.id = orders.customer_id"),
    ("SELECT NULL::moo", "mood"),
]:
    assert word in [completion.text for completion in completer.get_completions(Document(typed), None)], typed

for command in [
    r"\dt", r"\dv", r"\di", r"\ds", r"\dn", r"\dT", r"\df", r"\d customers", r"\d+ orders", r"\d+ debtors",
    "SELECT * FROM samples ORDER BY flag",
    "BEGIN; DELETE FROM orders; ROLLBACK; SELECT count(*) FROM orders",
    "SELECT 1 / 0",
]:
    for _, rows, headers, status, *_ in executor.run(command, special, exception_formatter=str):
        show(f"{command} {headers} {status}", rows or [])
