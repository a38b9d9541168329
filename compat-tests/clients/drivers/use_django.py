import datetime
import decimal
import os
import uuid

import django
from django.conf import settings
from django.core.management import call_command
from django.db import IntegrityError, connection, models, transaction
from django.db.models import Count, F, Q, Window, functions

from report import raises, show

settings.configure(
    DATABASES={"default": {"ENGINE": "django.db.backends.postgresql", "NAME": os.environ["PGDATABASE"]}},
    INSTALLED_APPS=[f"django.contrib.{app}" for app in ["contenttypes", "auth", "sessions", "sites", "flatpages"]],
    DEFAULT_AUTO_FIELD="django.db.models.BigAutoField",
    SECRET_KEY="test",
    USE_TZ=True,
)
django.setup()

from django.contrib.auth.models import Group, Permission, User  # Models can be loaded only after setup.
from django.contrib.postgres.fields import ArrayField


class Reading(models.Model):
    owner = models.ForeignKey(User, models.CASCADE)
    token = models.UUIDField(unique=True)
    amount = models.DecimalField(max_digits=8, decimal_places=2)
    rank = models.PositiveSmallIntegerField()
    taken = models.DateTimeField()
    lasted = models.DurationField()
    details = models.JSONField()
    tags = ArrayField(models.CharField(max_length=9))

    class Meta:
        app_label = "meter"


call_command("migrate")
call_command("migrate", check_unapplied=True)
call_command("inspectdb", "customers", "orders", "samples", "auth_user", "auth_user_groups")
with connection.cursor() as cursor:
    for table in ["orders", "auth_permission", "auth_user"]:
        show(table, sorted(connection.introspection.get_constraints(cursor, table).items()))

ada, bo = User.objects.bulk_create([User(username="ada"), User(username="bo")])
editors, _ = Group.objects.get_or_create(name="editors")
editors.permissions.set(Permission.objects.filter(codename__startswith="change_"))
ada.groups.add(editors)
print(sorted(ada.get_all_permissions()))
show("groups", User.objects.annotate(n=Count("groups")).order_by("id").values_list("username", "n"))

with connection.schema_editor() as editor:
    editor.create_model(Reading)
values = {
    "token": uuid.UUID(int=7),
    "amount": decimal.Decimal("12.50"),
    "rank": 3,
    "taken": datetime.datetime(2024, 2, 29, 23, 30, tzinfo=datetime.timezone.utc),
    "lasted": datetime.timedelta(days=1, seconds=5),
    "details": {"unit": "kWh", "parts": [1, 2]},
    "tags": ["a", "b"],
}
Reading.objects.create(owner=ada, **values)
assert Reading.objects.values(*values).get() == values
found = Reading.objects.filter(
    Q(details__unit="kWh", details__has_key="parts", tags__contains=["a"], taken__year=2024),
    owner__username__iexact="ADA",
).annotate(month=functions.TruncMonth("taken"), place=Window(functions.Rank(), order_by=F("amount").desc()))
show("lookups", found.values_list("month", "place").iterator())

with transaction.atomic():
    Reading.objects.select_for_update().get()
    Reading.objects.update(amount=F("amount") * 2)
    with raises(IntegrityError), transaction.atomic():
        User.objects.create(username="ada")
with raises(IntegrityError), transaction.atomic():
    Reading.objects.update(owner_id=99)
    print("the foreign key waits for the commit")
show("after errors", Reading.objects.values_list("owner_id", "amount"))

with connection.schema_editor() as editor:
    editor.delete_model(Reading)
call_command("flush", interactive=False)
call_command("migrate", "auth", "zero")
print(connection.introspection.table_names())
