package llm

import (
	"encoding/json"
	"strings"
)

// The messages of the OpenAI chat protocol, as far as they are used.

type message struct {
	Role    string   `json:"role"`
	Content *content `json:"content"`
	Refusal string   `json:"refusal,omitempty"`
	// ToolCalls go back to the server as they came: some put in them what they need to see again.
	ToolCalls  []json.RawMessage `json:"tool_calls,omitempty"`
	ToolCallID string            `json:"tool_call_id,omitempty"`
}

func (m message) text() string {
	if m.Content == nil {
		return ""
	}
	return m.Content.text
}

// content is a string, or a list of parts.
type content struct {
	text     string
	pictures []part
}

type part struct {
	Type  string    `json:"type"`
	Text  string    `json:"text,omitempty"`
	Image *imageURL `json:"image_url,omitempty"`
}

type imageURL struct {
	URL string `json:"url"`
}

func (c *content) MarshalJSON() ([]byte, error) {
	if len(c.pictures) == 0 {
		return json.Marshal(c.text)
	}
	return json.Marshal(append([]part{{Type: "text", Text: c.text}}, c.pictures...))
}

func (c *content) UnmarshalJSON(data []byte) error {
	var parts []part
	if json.Unmarshal(data, &parts) != nil {
		return json.Unmarshal(data, &c.text)
	}
	var all strings.Builder
	for _, p := range parts {
		all.WriteString(p.Text)
	}
	c.text = all.String()
	return nil
}

type functionCall struct {
	ID       string `json:"id"`
	Function struct {
		Name string `json:"name"`
		// Arguments is JSON in a string, though some servers leave out the string.
		Arguments json.RawMessage `json:"arguments"`
	} `json:"function"`
}

func (c *functionCall) arguments() string {
	var quoted string
	if json.Unmarshal(c.Function.Arguments, &quoted) != nil {
		quoted = string(c.Function.Arguments)
	}
	if strings.TrimSpace(quoted) == "" {
		return "{}"
	}
	return quoted
}

// reply is a whole answer, or one event of a stream.
type reply struct {
	Choices []choice `json:"choices"`
	Error   *failure `json:"error"`
}

type choice struct {
	Message      message `json:"message"`
	Delta        message `json:"delta"`
	FinishReason string  `json:"finish_reason"`
}

// failure is a server's account of an error: a string, or an object.
type failure struct {
	message    string
	outOfQuota bool
}

func (f *failure) UnmarshalJSON(data []byte) error {
	var object struct {
		Message    string
		Type, Code json.RawMessage
	}
	if json.Unmarshal(data, &object) != nil {
		return json.Unmarshal(data, &f.message)
	}
	const quota = `"insufficient_quota"`
	*f = failure{object.Message, string(object.Type) == quota || string(object.Code) == quota}
	return nil
}

// failureIn reads the body of an answer that is not a success. Gemini's is in a list.
func failureIn(body []byte) failure {
	replies := make([]reply, 1)
	if json.Unmarshal(body, &replies[0]) != nil && json.Unmarshal(body, &replies) != nil {
		replies = nil
	}
	if len(replies) == 0 || replies[0].Error == nil || replies[0].Error.message == "" {
		return failure{message: string(body)}
	}
	return *replies[0].Error
}
