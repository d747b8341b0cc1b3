package actions

// Upload is a file that came with a request.
type Upload struct {
	Name, ContentType string
	Field             string // of the form
	Content           []byte // a run never changes it
}
