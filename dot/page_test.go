package dot

import (
	"slices"
	"strings"
	"testing"
)

func TestPageCarriesTheLibrarysLicence(t *testing.T) {
	if page := show(t, family(), HTML, Options{}); !strings.Contains(page, "Permission is hereby granted") {
		t.Error("the licence is missing")
	}
}

func TestPageInABrowser(t *testing.T) {
	const status, details = `byId("status").textContent`, `[...document.querySelectorAll("h1, dt, dd")].map(e => e.textContent)`
	b := startBrowser(t)
	b.open(family())
	b.await(status, "4 nodes, 4 edges")

	b.clickNode(1)
	b.await(details, "man,age,41,name,Joe,job,")
	b.clickElement(".neighbour")
	b.await(details, "root")

	b.clickElement("#node-types [value=woman]")
	b.await(`cy.elements(":visible").map(e => e.id())`, "n0,n1,n3,e0")
	b.await(status, "3 nodes, 1 edge")
	b.clickElement("#node-types [value=woman]")

	b.clickElement("#search")
	b.call("Input.insertText", `{"text": "JO"}`)
	b.await(`cy.$(".match").map(e => e.id())`, "n1,n2")
	b.call("Input.dispatchKeyEvent", `{"type": "keyDown", "key": "Enter"}`)
	b.await(`cy.$(":selected").id()`, "n1")

	left := b.value("cy.pan().x")
	b.mouse("mousePressed", `"x": 10, "y": 100`)
	b.mouse("mouseMoved", `"x": 60, "y": 100`)
	b.mouse("mouseMoved", `"x": 110, "y": 100`)
	b.mouse("mouseReleased", `"x": 110, "y": 100`)
	b.await("Math.round(cy.pan().x - "+left+")", "100")

	zoom := b.value("cy.zoom()")
	b.mouse("mouseWheel", `"x": 300, "y": 300, "deltaX": 0, "deltaY": 120`)
	b.await("cy.zoom() < "+zoom, "true")

	for _, layout := range []string{"springs", "rings", "tiers"} {
		b.value(`(byId("layout").value = "` + layout + `", byId("layout").dispatchEvent(new Event("change")))`)
		b.await(`new Set(cy.nodes().map(n => JSON.stringify(n.position()))).size`, "4")
	}
	b.checkQuiet()

	b.open(awkward())
	for i, text := range awkwardTexts {
		b.clickNode(i + 1)
		b.await(`document.querySelector("h1").textContent`, visible(text))
	}
	b.await(`[window.ran, document.images.length, document.scripts.length]`, ",0,3")
	b.checkQuiet()
}

// checkQuiet fails if the page has thrown an exception or asked for more than itself.
func (b *browser) checkQuiet() {
	requests := strings.Count(strings.Join(b.events, " ")+" ", "Network.requestWillBeSent ")
	if requests != 1 || slices.Contains(b.events, "Runtime.exceptionThrown") {
		b.t.Errorf("the page caused %v", b.events)
	}
}
