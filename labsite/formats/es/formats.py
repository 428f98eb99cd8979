from labsite.formats.en.formats import *  # noqa: F403

# Pages keep the point in either language. A certificate's mark follows its customer.
DECIMAL_SEPARATOR = "."
