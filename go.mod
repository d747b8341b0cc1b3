module github.com/jsctl/jsctl

go 1.26
