! gfortran call.f90 $(pkg-config --libs codls)
program example
  implicit none
  double precision :: a(4, 3) = reshape([2, 3, 4, -1, 2, 3, 4, -1, -3, -1, -5, -2], [4, 3])
  double precision :: b(4) = [1, 0, 0, 0], y(1), sval(3), dwork(13)
  integer :: jpvt(3), rank, info

  call MB02QD('L', 'N', 4, 3, 1, 2.3d-16, 0d0, a, 4, b, 4, y, jpvt, rank, sval, dwork, 13, info)
  if (info /= 0) error stop 'MB02QD failed'
  print '(a, i0, a, 3f8.4)', 'rank ', rank, ':', b(1:3)
end program
