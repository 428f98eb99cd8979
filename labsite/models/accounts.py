from django.contrib.auth.base_user import AbstractBaseUser, BaseUserManager
from django.contrib.auth.validators import UnicodeUsernameValidator
from django.db import models
from django.urls import reverse

from labsite.catalogues import LANGUAGES
from labsite.models.base import Record

DECIMAL_MARKS = [(".", "Point: 0.5"), (",", "Comma: 0,5")]


class Customer(Record):
    customer_lookup = "pk"

    name = models.CharField(max_length=200, unique=True)
    address = models.TextField(max_length=500, help_text="As it should appear on certificates.")
    contact = models.CharField("contact person", max_length=200, blank=True)
    email = models.EmailField(blank=True)
    language = models.CharField(
        "language of certificates", max_length=5, choices=LANGUAGES, blank=True, help_text="None: the laboratory's."
    )
    decimal_mark = models.CharField(
        "decimal mark on certificates",
        max_length=1,
        choices=DECIMAL_MARKS,
        blank=True,
        help_text="None: the laboratory's.",
    )

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("customer", args=[self.pk])


class Role(models.TextChoices):
    TECHNICIAN = "technician"
    MANAGER = "manager"
    CUSTOMER = "customer"
    AUDITOR = "auditor"


class User(AbstractBaseUser, Record):
    USERNAME_FIELD = "username"

    username = models.CharField("user name", max_length=150, unique=True, validators=[UnicodeUsernameValidator()])
    full_name = models.CharField(max_length=200, help_text="As it should appear on certificates.")
    position = models.CharField(max_length=200, blank=True, help_text="For example: Technical manager.")
    email = models.EmailField(blank=True)
    role = models.CharField(
        max_length=20,
        choices=Role,
        help_text="Technicians record. Managers also approve and set up. Auditors read everything and change nothing.",
    )
    customers = models.ManyToManyField(
        Customer, blank=True, related_name="people", verbose_name="acts for", help_text="Only for the customer role."
    )
    language = models.CharField(max_length=5, choices=LANGUAGES, blank=True, editable=False)
    is_active = models.BooleanField("may sign in", default=True)

    objects = BaseUserManager()

    class Meta:
        ordering = ["full_name", "pk"]
        verbose_name = "person"
        verbose_name_plural = "people"

    def __str__(self) -> str:
        return self.full_name

    def get_absolute_url(self) -> str:
        return reverse("person", args=[self.pk])


class Scope(models.TextChoices):
    READ = "read", "Read"
    PUSH = "push", "Read and push readings"
    FULL = "full", "Full"


class ApiToken(models.Model):
    user = models.ForeignKey(User, models.PROTECT, related_name="tokens", verbose_name="acts as")
    name = models.CharField(max_length=100, help_text="The program or instrument that will use it.")
    scope = models.CharField(
        max_length=10, choices=Scope, default=Scope.PUSH, help_text="A token never does more than its person may."
    )
    sha256 = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField("made", auto_now_add=True)
    revoked_at = models.DateTimeField("revoked", null=True, editable=False)

    class Meta:
        ordering = ["-pk"]
        verbose_name = "API token"

    def __str__(self) -> str:
        return self.name

    @property
    def history_subject(self) -> User:
        return self.user
