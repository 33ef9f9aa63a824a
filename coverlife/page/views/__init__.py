"""What the browser shows. A user's text reaches it as a label, a value or escaped, and never as markup."""
