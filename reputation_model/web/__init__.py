"""The classroom app. `sessions` hold each tab's state, `views` show it, `pages` join them."""
