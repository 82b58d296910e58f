! A Fortran program for METIS 5, which counts from 1. It runs on kerf when it is linked so:
!
!   gfortran mesh.f90 $(pkg-config --libs kerf_metis)
program mesh
  implicit none
  integer, parameter :: side = 8, cells = side * side, nodes = (side + 1)**2, option_numbering = 18
  integer :: eptr(cells + 1), eind(4 * cells), vwgt(cells), options(40), epart(cells), npart(nodes)
  integer :: cell, corner, cut
  real :: tpwgts(2) = [0.25, 0.75]

  eptr = [(4 * cell + 1, cell = 0, cells)]
  do cell = 0, cells - 1
    corner = cell + cell / side + 1
    eind(4 * cell + 1:4 * cell + 4) = [corner, corner + 1, corner + side + 2, corner + side + 1]
  end do
  vwgt = 1

  call METIS_SetDefaultOptions(options)
  options(option_numbering) = 1
  call METIS_PartMeshDual(cells, nodes, eptr, eind, vwgt, vwgt, 2, 2, tpwgts, options, cut, epart, npart)
  print '(a, i0, a, i0, 1x, i0)', 'cut ', cut, ', cells ', count(epart == 1), count(epart == 2)
end program mesh
