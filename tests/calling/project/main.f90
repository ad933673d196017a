! Holds each kind of binding against Fortran's own functions. A NaN fails every check.
program main
  use, intrinsic :: iso_fortran_env, only: int16
  use kinds, ours => bessel_j0, grown => size
  implicit none
  double precision :: x(9), y(9), error(9), out(0:1), grid(2, 2)
  complex(kind(1d0)) :: z(0:1)
  integer :: i

  x = [(i / 20d0, i = 1, 9)]
  grid = reshape(x(1:4), [2, 2])
  call check(abs(ours(3d0) - bessel_j0(3d0)) < 1d-15, 1)
  call check(all(abs(ours(x(9:1:-2)) - bessel_j0(x(9:1:-2))) < 1d-15), 2)
  call check(all(abs(root(grid) - sqrt(grid)) < 1d-15), 3)
  call check(size(root(x(1:0))) == 0, 4)
  call root_derivatives(4d0, out)
  call check(all(abs(out - [2d0, 0.25d0]) < 1d-15), 5)
  call check(all(abs(erf32(real(x)) - erf(real(x))) < 1e-6), 6)

  call check(abs(turn(1d0) - exp((0d0, 1d0))) < 1d-15, 7)
  call check(all(abs(turn(x) - exp((0d0, 1d0) * x)) < 1d-15), 8)
  call turn_derivatives(0d0, z)
  call check(all(abs(z - [(1d0, 0d0), (0d0, 1d0)]) < 1d-15), 9)

  call check(sine(16384_int16) == 32767 .and. sine_INPUT_FRACTION_BITS == 15, 10)
  call check(all(abs(sine([8192_int16, -8192_int16]) - [23170, -23170]) <= 1), 11)
  call check(abs(mode_EIGENVALUE - 4) < 1d-15 .and. abs(mode(0.5) - sin(1.0) / 2) < 1e-6, 12)

  call check(all(abs(grown(x, -1d0, 3d0) - 2 * exp(-x)) < 1d-11), 13)
  call check(all(abs(grown(0.5d0, x, 1 + x) - gamma(1 + x) * exp(x / 2)) < 1d-11), 14)
  call size_e(x, 1d0, 2d0, y, error)
  call check(all(abs(y - exp(x)) <= error + 1d-15 .and. error < 1d-9), 15)
  call size_derivatives(0d0, 0.5d0, 3d0, out)
  call check(all(abs(out - [2d0, 1d0]) < 1d-11), 16)
  print "(a)", "all agree"

contains

  subroutine check(holds, number)
    logical, intent(in) :: holds
    integer, intent(in) :: number
    if (.not. holds) then
      print *, "failed:", number
      error stop
    end if
  end subroutine

end program
