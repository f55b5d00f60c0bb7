name: gilab
channels:
  - conda-forge
dependencies:
  - python=3.12  # Binder reads a version only in this form
  - jupyterlab>=4.2
  - ipywidgets>=8.1.3
  - anywidget>=0.9
  - sympy>=1.14
  - mpmath>=1.3
  - numpy>=1.26
  - matplotlib>=3.8
  - python-flint>=0.8
  - scipy>=1.12
  - openpyxl>=3.1
  - pytest>=8
  - pytest-xdist>=3.8
  - nbval>=0.11
  - pip
  - pip:
      - .
