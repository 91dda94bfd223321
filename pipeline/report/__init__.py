"""A finished `Design` → its report, as HTML (`html.render_html`) and as PDF (`pdf.render_pdf`)."""
