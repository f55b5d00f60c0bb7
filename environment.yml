name: gilab
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - jupyterlab>=4.2
  - ipywidgets>=8.1.3
  - anywidget>=0.9
  - sympy>=1.14
  - numpy>=1.26
  - matplotlib>=3.8
  - python-flint>=0.8
  - pip
  - pip:
      - .
