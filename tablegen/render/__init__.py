"""Frames into PDF, HTML, XLSX, CSV, drawings and cutting files. No engineering is done here."""
