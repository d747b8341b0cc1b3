package vault

func isHistory(table string) bool { return table == ".undo" || table == ".history" }
