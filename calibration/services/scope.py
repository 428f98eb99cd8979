from calibration.models import ScopeEntry
from labsite.models import User
from labsite.rights import Right
from labsite.services.records import save_record, void_record


def save_scope_entry(actor: User, entry: ScopeEntry) -> ScopeEntry:
    return save_record(actor, entry, Right.MANAGE)


def void_scope_entry(actor: User, entry: ScopeEntry, reason: str) -> None:
    void_record(actor, entry, Right.MANAGE, reason)
