! Copies part of the picture into a texture, checks the texels, and provokes each error of
! fglCopyTexSubImage2D. Fortran 2003, with checked interfaces.
!
!   gfortran copy.f90 -Ibuild/include -Lbuild/lib -lfgl
!   build/bin/telegl run --gl 1.1 -- ./a.out
program copy
  use fgl
  implicit none
  real :: picture(0:15, 0:15), texels(0:7, 0:7), wanted(0:7, 0:7)
  integer :: most(1), i

  if (telegl_open_headless(16, 16) /= 0) stop 1
  if (fglGetString(GL_RENDERER) /= 'telegl') stop 2

  picture = reshape([(i / 255.0, i = 0, 255)], shape(picture))
  call fglRasterPos2i(-1, -1)
  call fglDrawPixels(16, 16, GL_LUMINANCE, GL_FLOAT, picture)
  call fglTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 8, 8, 0, GL_LUMINANCE, GL_FLOAT)  ! No pixels: black.
  call fglCopyTexSubImage2D(GL_TEXTURE_2D, 0, 4, 1, 10, 12, 3, 2)
  call expect('the copy', GL_NO_ERROR)

  call fglGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_FLOAT, texels)
  wanted = 0
  wanted(4:6, 1:2) = picture(10:12, 12:13)
  if (any(abs(texels - wanted) > 1e-6)) stop 3

  call fglGetIntegerv(GL_MAX_TEXTURE_SIZE, most)
  call fglCopyTexSubImage2D(GL_TEXTURE_1D, 0, 0, 0, 0, 0, 1, 1)
  call expect('another target', GL_INVALID_ENUM)
  call try('an undefined level', GL_INVALID_OPERATION, 1, [0, 0], [0, 0])
  call try('a negative level', GL_INVALID_VALUE, -1, [0, 0], [0, 0])
  call try('too high a level', GL_INVALID_VALUE, exponent(real(most(1))), [0, 0], [0, 0])
  call try('left of the texture', GL_INVALID_VALUE, 0, [-1, 0], [0, 0])
  call try('below the texture', GL_INVALID_VALUE, 0, [0, -1], [0, 0])
  call try('right of the texture', GL_INVALID_VALUE, 0, [7, 0], [0, 0])
  call try('above the texture', GL_INVALID_VALUE, 0, [0, 7], [0, 0])
  call fglBegin(GL_POINTS)
  call fglCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1)
  call fglEnd()
  call expect('inside a primitive', GL_INVALID_OPERATION)

  if (index(fglGetString(GL_VERSION), '1.1 ') == 1) then  ! Only the strict profile refuses these two.
    call try('left of the window', GL_INVALID_VALUE, 0, [0, 0], [-1, 0])
    call try('below the window', GL_INVALID_VALUE, 0, [0, 0], [0, -1])
  end if

contains

  ! Copies 2 by 2 pixels.
  subroutine try(what, error, level, offset, corner)
    character(*), intent(in) :: what
    integer, intent(in) :: error, level, offset(2), corner(2)
    call fglCopyTexSubImage2D(GL_TEXTURE_2D, level, offset(1), offset(2), corner(1), corner(2), 2, 2)
    call expect(what, error)
  end subroutine

  subroutine expect(what, error)
    character(*), intent(in) :: what
    integer, intent(in) :: error
    integer :: raised
    raised = fglGetError()
    write (*, '(a, ": ", z4.4)') what, raised
    if (raised /= error) stop 4
  end subroutine
end program
