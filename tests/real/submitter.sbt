Submit-block ::= {
  contact { contact { name name { last "Tester", first "Tess" } } },
  cit {
    authors {
      names std { { name name { last "Tester", first "Tess", initials "T." } } },
      affil std { affil "Test Institute", city "Bratislava", country "Slovakia" }
    }
  }
}
