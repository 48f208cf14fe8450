"""The lesson, as the app's Learn page and as one HTML file.

Python plays everything and writes every sentence. The views only navigate through what was played,
and the browser keeps the student's answers. docs/teaching.md says how to add a step.
"""
