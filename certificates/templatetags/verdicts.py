from django import template

from certificates.wording import verdict_word

register = template.Library()
register.filter(verdict_word)
